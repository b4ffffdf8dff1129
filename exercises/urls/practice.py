from django.urls import path

from exercises.views import check, practice

urlpatterns = [
    path("practice/", practice.practice, name="practice"),
    path("practice/<slug:slug>/", practice.practice_task, name="practice_task"),
    path("practice/<slug:slug>/code/", practice.practice_code, name="practice_code"),
    path("check/", check.check, name="check"),
]
