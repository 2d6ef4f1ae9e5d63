from django.urls import path

from regattas.views import committee, public

app_name = "regattas"
urlpatterns = [
    path("", public.regatta_list, name="regattas"),
    path("<int:regatta_id>/", public.regatta_detail, name="regatta"),
    path("<int:regatta_id>/results/<int:version>/", public.regatta_detail, name="results"),
    path("new/", committee.regatta_new, name="new"),
    path("<int:regatta_id>/manage/", committee.manage, name="manage"),
    path("<int:regatta_id>/edit/", committee.regatta_edit, name="edit"),
    path("<int:regatta_id>/publish/", committee.publish, name="publish"),
    path("<int:regatta_id>/fleets/new/", committee.fleet_edit, name="fleet_new"),
    path("<int:regatta_id>/fleets/<int:fleet_id>/", committee.fleet_edit, name="fleet_edit"),
    path("fleets/<int:fleet_id>/enter/", committee.entry_new, name="entry_new"),
    path("fleets/<int:fleet_id>/races/<int:number>/", committee.race_sheet, name="race"),
    path("entries/<int:entry_id>/", committee.entry_edit, name="entry_edit"),
    path("entries/<int:entry_id>/remove/", committee.entry_remove, name="entry_remove"),
]
