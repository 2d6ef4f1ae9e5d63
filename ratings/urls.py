from django.urls import path

from ratings.views import calculator, lists, reference

app_name = "ratings"
urlpatterns = [
    path("", reference.rule_list, name="rules"),
    path("pzz2009/catalogue/", lists.catalogue, name="catalogue"),
    path("pzz2009/questionnaire/", lists.questionnaire, name="questionnaire"),
    path("texel/list/", lists.texel_list, name="texel_list"),
    path("<slug:rule_id>/", reference.rule_detail, name="rule"),
    path("<slug:rule_id>/calculator/", calculator.calculator, name="calculator"),
    path("<slug:rule_id>/live/", calculator.live, name="live"),
]
