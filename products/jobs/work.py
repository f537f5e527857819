"""What each kind of job does with its file."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path, PurePath

from codesets.loading import previews
from products.books import answering, trades
from products.catalogue import CATALOGUE
from products.exchange import collecting
from products.jobs import findings
from products.jobs.log import JobLog
from products.models import Job
from products.progress import Progress
from products.reports import checking
from products.reports.groups import Groups
from upi_site.tabular import writing
from upi_site.tabular.files import InputFile, UnreadableFile


def work(job: Job, file: InputFile, progress: Progress, log: JobLog) -> Iterable[bytes]:
    """The file to download, if there is one. Its name is put in the job."""
    stem, actor = PurePath(job.file_name).stem, job.owner.username
    if job.load:
        dry_run, retire_missing = job.kind == Job.Kind.PREVIEW, job.load.retire_missing
        load = previews.result(file, actor=actor, retire_missing=retire_missing, dry_run=dry_run)
        job.result = {"load": load}
        return []
    if job.kind == Job.Kind.IMPORT:
        for failure in collecting.import_path(file, progress, actor=actor, again=True):
            raise UnreadableFile(failure)
        job.answer_name = f"{stem}-log.csv"
        return writing.write([writing.Sheet("", ["Where", "What"], log.everything())], "csv")
    is_xml = trades.are_in(file)
    by_content = {"workbook": "xlsx", "json": "jsonl", "text": "csv"}[
        "text" if is_xml else file.kind
    ]
    file_format = writing.format_of(Path(job.answer_name or job.file_name)) or by_content
    if job.kind in (Job.Kind.CHECK, Job.Kind.COUNT):
        job.answer_name = f"{stem}-checked.{file_format}"
        return _check(job, file, file_format, progress, log)
    job.answer_name = f"{stem}-answered.{file_format}"
    return answering.answer_file(
        file,
        file_format,
        progress,
        create=job.kind == Job.Kind.CREATE,
        actor=actor,
        product=CATALOGUE.get(job.product),
        layout=job.layout,
    )


def _check(
    job: Job, file: InputFile, file_format: str, progress: Progress, log: JobLog
) -> Iterator[bytes]:
    count_as = job.owner.username if job.kind == Job.Kind.COUNT else ""
    progress.on_row = lambda cells: None  # the page shows the groups instead
    with closing(Groups(checking.VERDICTS)) as groups:
        yield from checking.check_file(
            file,
            file_format,
            progress,
            count_as=count_as,
            on_checked=groups.add,
            on_coverage=lambda coverage: job.result.update(coverage=coverage.summary()._asdict()),
        )
        job.result["findings"] = findings.store(groups, log.listings)
