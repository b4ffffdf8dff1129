from django.urls import path

from exercises.views import classes, sign_in

urlpatterns = [
    path("accounts/login/", sign_in.sign_in, name="login"),
    path("accounts/logout/", sign_in.sign_out, name="logout"),
    path("accounts/", sign_in.account, name="account"),
    path("teach/", classes.teach, name="teach"),
    path("teach/classes/<int:class_id>/", classes.students, name="class"),
]
