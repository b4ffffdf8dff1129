from django.urls import path

from fits.views import guide, panel, tables, tools, workshop

urlpatterns = [
    path("tables/", tables.tables, name="tables"),
    path("tables/panel/<slug:code>/", panel.panel, name="tables_panel"),
    path("tools/", tools.index, name="tools"),
    *(path(f"{name}/", tools.tool, {"name": name}, name=name) for name in tools.TOOLS),
    path("workshop/", workshop.index, name="workshop"),
    *(
        path(f"workshop/{tool.passage}/", workshop.tool, {"name": name}, name=name)
        for name, tool in workshop.WORKSHOP.items()
    ),
    path("guide/", guide.index, name="guide"),
    path("guide/<slug:slug>/", guide.page, name="guide_page"),
]
