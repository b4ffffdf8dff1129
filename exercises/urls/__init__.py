from exercises.urls import accounts, assignments, grading, library, lti, paper, path, practice, student

urlpatterns = [
    *student.urlpatterns,
    *accounts.urlpatterns,
    *practice.urlpatterns,
    *path.urlpatterns,
    *assignments.urlpatterns,
    *grading.urlpatterns,
    *paper.urlpatterns,
    *library.urlpatterns,
    *lti.urlpatterns,
]
