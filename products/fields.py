from typing import Any

import orjson
from django.db import models


class OrderedJSONField(models.Field[Any, Any]):
    """JSON kept as text. PostgreSQL's jsonb would shuffle the keys of a record."""

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, expression: Any, connection: Any) -> Any:
        return None if value is None else orjson.loads(value)

    def get_prep_value(self, value: Any) -> str:
        return orjson.dumps(value).decode()

    def value_to_string(self, obj: models.Model) -> Any:
        return self.value_from_object(obj)
