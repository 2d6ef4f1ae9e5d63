from django.urls import path

from registry.certificates.views import certificates, measuring, office, texel_list

app_name = "certificates"
urlpatterns = [
    path("boats/<int:boat_id>/measure/<slug:rule_id>/", measuring.measure, name="measure"),
    path("measurements/<int:measurement_id>/", measuring.measurement_detail, name="measurement"),
    path("measurements/<int:measurement_id>/submit/", measuring.submit, name="submit"),
    path("measurements/<int:measurement_id>/discard/", measuring.discard, name="discard"),
    path("measurements/<int:measurement_id>/approve/", office.approve, name="approve"),
    path("measurements/<int:measurement_id>/return/", office.send_back, name="return"),
    path("applications/<int:application_id>/declare/", office.declare, name="declare"),
    path("applications/<int:application_id>/fee/", office.record_fee, name="fee"),
    path("applications/<int:application_id>/issue/", office.issue, name="issue"),
    path("certificates/", certificates.certificate_list, name="certificates"),
    path("certificates/<slug:number>/", certificates.certificate_detail, name="certificate"),
    path("certificates/<slug:number>/pdf/", certificates.download, name="download"),
    path("certificates/<slug:number>/withdraw/", certificates.withdraw, name="withdraw"),
    path("certificates/<slug:number>/recertify/", certificates.recertify, name="recertify"),
    path("texel-listings/new/", texel_list.listing, name="texel_listing"),
    path("texel-listings/<int:listing_id>/remove/", texel_list.removal, name="texel_removal"),
]
