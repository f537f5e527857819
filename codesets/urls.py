from django.urls import path

from codesets import views

urlpatterns = [
    path("", views.codeset_list, name="codesets"),
    path("<str:name>/", views.codeset_detail, name="codeset"),
]
