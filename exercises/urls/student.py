from django.urls import path

from exercises.views import attempt, autosave, learn

urlpatterns = [
    # First, because it is by far the busiest.
    path("learn/attempts/<int:attempt_id>/save/", autosave.save, name="attempt_save"),
    path("learn/attempts/<int:attempt_id>/state/", autosave.state, name="attempt_state"),
    path("learn/attempts/<int:attempt_id>/hand-in/", autosave.hand_in, name="attempt_hand_in"),
    path("learn/attempts/<int:attempt_id>/", attempt.sheet, name="attempt"),
    path("learn/", learn.learn, name="learn"),
    path("learn/assignments/<int:assignment_id>/", learn.assignment, name="learn_assignment"),
    path("learn/assignments/<int:assignment_id>/start/", learn.begin, name="learn_start"),
    path("learn/assignments/<int:assignment_id>/finish/", learn.finish, name="learn_finish"),
]
