"""The service's routes, and the bare DRF views that they are measured beside."""

from django.urls import path
from rest_framework.renderers import JSONRenderer
from rest_framework.response import Response
from rest_framework.views import APIView

from codesets.models import PendingLoad, Revision
from upi_site import urls


class Bare(APIView):
    authentication_classes = permission_classes = ()
    renderer_classes = (JSONRenderer,)

    def get(self, request):
        return Response({"token": Revision.objects.get(pk=1).token})

    def post(self, request):
        row = PendingLoad.objects.create(
            file_name=request.data["name"], content=b"", retire_missing=False
        )
        return Response({"id": row.pk})


urlpatterns = [path("bare", Bare.as_view()), *urls.urlpatterns]
