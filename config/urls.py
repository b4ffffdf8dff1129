from django.urls import include, path

from config import this_server, views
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
    path("teach/server/", this_server.this_server, name="this_server"),
    path("teach/server/backup/", this_server.download_backup, name="download_backup"),
    path("api/v1/", api.urls),
    path("language/<slug:code>/", views.switch_language, name="language"),
    path("healthz", views.health, name="health"),
]
