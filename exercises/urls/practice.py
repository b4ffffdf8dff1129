from django.urls import path

from exercises.views.learn import check_my_working, practice

urlpatterns = [
    path("practice/", practice.practice, name="practice"),
    path("practice/<slug:slug>/", practice.practice_task, name="practice_task"),
    path("practice/<slug:slug>/code/", practice.practice_code, name="practice_code"),
    path("check/", check_my_working.check, name="check"),
]
