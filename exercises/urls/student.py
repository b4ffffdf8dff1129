from django.urls import path

from exercises.views.learn import assignments, attempt, autosave, pictures

urlpatterns = [
    # First, because it is by far the busiest.
    path("learn/attempts/<int:attempt_id>/save/", autosave.save, name="attempt_save"),
    path("learn/attempts/<int:attempt_id>/state/", autosave.state, name="attempt_state"),
    path("learn/attempts/<int:attempt_id>/hand-in/", autosave.hand_in, name="attempt_hand_in"),
    path("learn/attempts/<int:attempt_id>/", attempt.sheet, name="attempt"),
    path("learn/", assignments.learn, name="learn"),
    path("learn/assignments/<int:assignment_id>/", assignments.assignment, name="learn_assignment"),
    path("learn/assignments/<int:assignment_id>/start/", assignments.begin, name="learn_start"),
    path("learn/assignments/<int:assignment_id>/finish/", assignments.finish, name="learn_finish"),
    path("learn/assignments/<int:assignment_id>/pictures/<int:task_id>/", pictures.task_picture, name="task_picture"),
]
