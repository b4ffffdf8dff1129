from django.urls import path

from exercises.views.teach import moodle, paper, paper_entry

ASSIGNMENT = "teach/assignments/<int:assignment_id>/"

urlpatterns = [
    path(ASSIGNMENT + "paper/", paper.paper, name="paper"),
    path(ASSIGNMENT + "paper/groups/", paper.choose_groups, name="paper_groups"),
    path(ASSIGNMENT + "paper/print/", paper.paper_print, name="paper_print"),
    path(ASSIGNMENT + "paper/<int:student_id>/", paper_entry.paper_entry, name="paper_entry"),
    path(ASSIGNMENT + "paper/<int:student_id>/print/", paper.paper_print, name="paper_print"),
    path(ASSIGNMENT + "paper/<int:student_id>/remove/", paper_entry.paper_remove, name="paper_remove"),
    path(ASSIGNMENT + "moodle/", moodle.moodle, name="moodle"),
    path("practice/<slug:slug>/paper/", paper.practice_paper, name="practice_paper"),
]
