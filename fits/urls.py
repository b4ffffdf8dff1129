from django.urls import path

from fits.views import tables

urlpatterns = [
    path("tables/", tables.tables, name="tables"),
]
