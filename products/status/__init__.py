"""The admin's status page: the mirror, the lists, failed imports, jobs and the database.

Start with `views.py`. Nothing here counts or reads records, so the page is as quick with millions
of them as with none.
"""
