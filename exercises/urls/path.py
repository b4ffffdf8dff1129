from django.urls import path

from exercises.views.learn import path as learning_path
from exercises.views.learn.path_task import path_task
from exercises.views.teach import class_path

urlpatterns = [
    path("path/", learning_path.path, name="path"),
    path("path/next/", learning_path.go_on, name="path_next"),
    path("path/browser/", learning_path.browser_progress, name="path_browser"),
    path("path/<slug:slug>/", path_task, name="path_task"),
    path("path/<slug:slug>/lesson/", learning_path.lesson, name="path_lesson"),
    path("teach/classes/<int:class_id>/path/", class_path.class_path, name="class_path"),
    path("teach/classes/<int:class_id>/assignments/skills/", class_path.set_skills, name="set_skills"),
]
