"""The API under /api/v1/. It shows what the public pages show, and nothing more."""

from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpRequest, HttpResponse
from ninja import NinjaAPI
from ninja.openapi.docs import Swagger

from config.api import racing, register, rules


class Docs(Swagger):
    template = "api_docs.html"


api = NinjaAPI(
    title="Meetbrief",
    version="1",
    urls_namespace="api",
    description="Reading needs no login. Ratings are decimal strings, so that none is lost to floating point.",
    docs=Docs(settings={"validatorUrl": None}),  # Its default sends the schema's address to another site.
)
for router in (register.router, rules.router, racing.router):
    api.add_router("", router)


@api.exception_handler(ValidationError)
def refused(request: HttpRequest, refusal: ValidationError | type[ValidationError]) -> HttpResponse:
    status = 409 if getattr(refusal, "code", None) == "conflict" else 422
    return api.create_response(request, {"detail": " ".join(getattr(refusal, "messages", ()))}, status=status)


@api.exception_handler(PermissionDenied)
def forbidden(request: HttpRequest, refusal: PermissionDenied | type[PermissionDenied]) -> HttpResponse:
    return api.create_response(request, {"detail": str(refusal)}, status=403)
