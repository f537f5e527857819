from django.urls import path

from codesets import views

urlpatterns = [
    path("", views.codeset_list, name="codesets"),
    path("securities/", views.security_list, name="securities"),
    path("<str:name>/", views.codeset_detail, name="codeset"),
]
