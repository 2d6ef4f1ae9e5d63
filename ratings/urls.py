from django.urls import path

from ratings import views

app_name = "ratings"
urlpatterns = [
    path("", views.rule_list, name="rules"),
    path("<slug:rule_id>/", views.rule_detail, name="rule"),
]
