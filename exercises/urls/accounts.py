from django.urls import path

from exercises.views.accounts import invitations, joining, sign_in
from exercises.views.teach import class_lists, class_students, classes, groups, new_passwords, teachers

CLASS = "teach/classes/<int:class_id>/"

urlpatterns = [
    path("accounts/", sign_in.account, name="account"),
    path("accounts/login/", sign_in.sign_in, name="login"),
    path("accounts/logout/", sign_in.sign_out, name="logout"),
    path("accounts/invitation/<slug:token>/", invitations.invitation, name="invitation"),
    path("join/", joining.enter_code, name="join"),
    path("join/<str:code>/", joining.join_class, name="join_class"),
    path("teach/", classes.teach, name="teach"),
    path("teach/invite/", invitations.invite, name="invite"),
    path("teach/server/teachers/<int:teacher_id>/", teachers.teacher, name="teacher"),
    path(CLASS, class_students.students, name="class"),
    path(CLASS + "settings/", classes.class_settings, name="class_settings"),
    path(CLASS + "settings/delete/", classes.delete_class, name="delete_class"),
    path(CLASS + "settings/teachers/<int:teacher_id>/remove/", classes.remove_teacher, name="remove_teacher"),
    path(CLASS + "settings/teachers/<int:teacher_id>/hand-on/", classes.hand_on, name="hand_on_class"),
    path(CLASS + "settings/next-year/", classes.next_year, name="next_year"),
    path(CLASS + "groups/", groups.groups, name="class_groups"),
    path(CLASS + "groups/<int:group_id>/", groups.groups, name="class_group"),
    path(CLASS + "groups/<int:group_id>/delete/", groups.delete, name="delete_group"),
    path(CLASS + "students/claims/<int:claim_id>/", class_students.decide_claim, name="decide_claim"),
    path(CLASS + "students/<int:student_id>/move/", class_students.move, name="move_student"),
    path(CLASS + "students/<int:student_id>/merge/", class_students.merge, name="merge_students"),
    path(CLASS + "students/code/", joining.show_code, name="class_code"),
    path(CLASS + "students/add/", class_lists.add_students, name="add_students"),
    path(CLASS + "students/add/<int:source_id>/", class_lists.copy_students, name="copy_students"),
    path(CLASS + "students/slips/", new_passwords.new_passwords, name="class_slips"),
    path(CLASS + "students/<int:student_id>/", class_students.student, name="class_student"),
    path(CLASS + "students/<int:student_id>/remove/", class_students.remove_student, name="remove_student"),
]
