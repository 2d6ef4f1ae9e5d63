from django.contrib.auth import views as auth
from django.urls import path, reverse_lazy

from registry.accounts import views

app_name = "accounts"
urlpatterns = [
    path("setup/", views.first_administrator, name="setup"),
    path("accounts/login/", auth.LoginView.as_view(template_name="accounts/login.html"), name="login"),
    path("accounts/logout/", auth.LogoutView.as_view(), name="logout"),
    path(
        "accounts/password/",
        auth.PasswordChangeView.as_view(template_name="accounts/password.html", success_url=reverse_lazy("start")),
        name="password",
    ),
    path("accounts/reset/", views.reset_password, name="reset"),
    path(
        "accounts/welcome/<uidb64>/<token>/",
        auth.PasswordResetConfirmView.as_view(
            template_name="accounts/password.html", success_url=reverse_lazy("start"), post_reset_login=True
        ),
        name="first_password",
    ),
]
