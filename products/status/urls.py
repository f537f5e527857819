from django.contrib import admin
from django.urls import path

from products.status import views

urlpatterns = [
    path("", admin.site.admin_view(views.page), name="status"),
    path(
        "failures/<int:failure_id>/dismiss",
        admin.site.admin_view(views.dismiss),
        name="dismiss_failure",
    ),
]
