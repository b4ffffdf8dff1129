from django.urls import include, path

from config import views
from config.api import api
from fits.views import calculator

handler400 = "config.errors.bad_request"
handler403 = "config.errors.forbidden"
handler404 = "config.errors.not_found"
handler500 = "config.errors.server_error"

urlpatterns = [
    path("", calculator.calculator, name="calculator"),
    path("diagram.svg", calculator.diagram, name="diagram"),
    path("", include("exercises.urls")),
    path("", include("fits.urls")),
    path("api/v1/", api.urls),
    path("language/<slug:code>/", views.switch_language, name="language"),
    path("healthz", views.health, name="health"),
]
