from django.urls import path

from registry.stamboek import views

app_name = "stamboek"
urlpatterns = [
    path("boats/", views.boat_list, name="boats"),
    path("boats/new/", views.boat_new, name="boat_new"),
    path("boats/<int:boat_id>/", views.boat_detail, name="boat"),
    path("boats/<int:boat_id>/edit/", views.boat_edit, name="boat_edit"),
    path("boats/<int:boat_id>/sale/", views.boat_sale, name="boat_sale"),
    path("boats/<int:boat_id>/sail-number/", views.sail_number, name="sail_number"),
    path("owners/<int:owner_id>/", views.owner_edit, name="owner"),
    path("owners/<int:owner_id>/login/", views.owner_login, name="owner_login"),
]
