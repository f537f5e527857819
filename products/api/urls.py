from django.urls import path, re_path

from products.api import base, openapi, records, reference

urlpatterns = [
    path("records", records.Records.as_view(), name="api_records"),
    path("records/batch", records.Batch.as_view()),
    path("records/<str:upi>", records.OneRecord.as_view()),
    re_path("^search/?$", records.Search.as_view()),  # the DSB's has the slash
    path("schemas", reference.Schemas.as_view(), name="api_schemas"),
    path("codesets", reference.Codesets.as_view()),
    path("codesets/<str:name>", reference.OneCodeset.as_view()),
    path("openapi.json", openapi.OpenApi.as_view(), name="openapi"),
    path("docs", openapi.docs, name="api_docs"),
    re_path("", base.UnknownRoute.as_view()),
]
