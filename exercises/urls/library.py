from django.urls import path

from exercises.views.teach import library

ASSIGNMENT = "teach/assignments/<int:assignment_id>/"

urlpatterns = [
    path("teach/library/", library.library, name="library"),
    path("teach/library/<slug:name>/", library.entry_page, name="library_entry"),
    path("teach/library/<slug:name>/file/", library.entry_file, name="library_file"),
    path("teach/library/<int:item_id>/share/", library.share, name="library_share"),
    path("teach/library/<int:item_id>/remove/", library.remove, name="library_remove"),
    path(ASSIGNMENT + "keep/", library.keep_assignment, name="assignment_keep"),
    path(ASSIGNMENT + "file/", library.assignment_file, name="assignment_file"),
]
