from exercises.urls import accounts, assignments, grading, paper, practice, student

urlpatterns = [
    *student.urlpatterns,
    *accounts.urlpatterns,
    *practice.urlpatterns,
    *assignments.urlpatterns,
    *grading.urlpatterns,
    *paper.urlpatterns,
]
