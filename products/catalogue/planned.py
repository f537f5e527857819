"""Kept for programs written against 1.0.0. Every product is supported."""

NOT_YET_SUPPORTED: list[str] = []
