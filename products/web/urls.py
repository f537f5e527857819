from django.urls import path, re_path

from products.web import bulk, findings, home, official, records, requests, search, swaps, trades

urlpatterns = [
    path("", home.products, name="products"),
    path("products/<str:name>/", requests.request_form, name="product"),
    path("products/<str:name>/preview", requests.preview, name="preview"),
    path("products/<str:name>/swaps", swaps.swaps, name="swaps"),
    re_path(
        r"^products/(?P<name>[^/]+)/template\.(?P<file_format>csv|xlsx)$",
        bulk.template,
        name="template",
    ),
    path("trades/", trades.read, name="trades"),
    path("suggestions/<str:codeset>", requests.suggestions, name="suggestions"),
    path("records/", search.search_page, name="search"),
    re_path(r"^records/export\.(?P<file_format>csv|xlsx|jsonl)$", search.download, name="export"),
    path("records/<str:upi>/", records.record_page, name="record"),
    path("records/<str:upi>/download", records.download, name="record_json"),
    path("official/", official.overview, name="official"),
    path("official/requests.jsonl", official.requests_file, name="dsb_requests"),
    path("official/left-out.csv", official.left_out_file, name="left_out"),
    path("official/ask", official.ask, name="ask_dsb"),
    path("bulk/", bulk.upload, name="bulk"),
    path("bulk/check", bulk.check, name="check_report"),
    path("bulk/template", bulk.choose_template, name="choose_template"),
    path("bulk/<uuid:job_id>/", bulk.job_page, name="job"),
    path("bulk/<uuid:job_id>/download", bulk.download, name="job_download"),
    path("bulk/<uuid:job_id>/<slug:verdict>/<int:number>/", findings.group_page, name="job_group"),
]
