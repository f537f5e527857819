import argparse
import os
import secrets
import shutil
import sys
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

import django

from tests.support import postgresql, released, shared
from tests.support.installations import Installation

PARTS = ["real", "cores", "engine", "http", "short-cuts", "trades", "release", "scale", "volume"]


def rows(parts, size, cluster_url, scratch):
    from codesets.loading import loaders
    from tests.benchmarks import cores, measures, scale, short_cuts, trades, workloads
    from upi_site.commands import installation
    from upi_site.tabular.files import InputFile

    lists = [shared.path("reference/dsb/codesets"), shared.path("reference/lists")]
    installation.prepare()
    loaders.read(map(InputFile, lists)).apply(actor="benchmark")

    @contextmanager
    def new_installation(checkout=shared.ROOT):
        with Installation(scratch / secrets.token_hex(4), cluster_url) as made:
            made.command = [sys.executable, str(checkout / "manage.py")]
            made.run("load_codesets", *lists)
            yield made
        shutil.rmtree(made.directory)

    def imports(kind, records):
        release = released.unpack("1.0.0", scratch / kind)
        path = workloads.write_lines(scratch / f"{kind}.records", records)
        return scale.beside_the_release(new_installation, release, path, kind)

    mix = workloads.crf_mix()
    if "real" in parts:
        yield from imports("real", shared.real_records())
    if "cores" in parts:
        yield from cores.gains(new_installation, scratch, laps=9)
    if "engine" in parts:
        yield from measures.engine(mix)
    if "http" in parts:
        with new_installation() as served:
            served.run(
                "load_codesets", workloads.write_securities(scratch / "shares.csv", size // 10)
            )
            yield from measures.http(served, mix)
    if "short-cuts" in parts and not cluster_url:
        with new_installation() as served:
            yield from short_cuts.gains(served)
    if "trades" in parts:
        with new_installation() as mirror:
            mirror.run("import_records", shared.path("reference/records"))
            yield from trades.suggestions(mirror)
            yield from trades.fpml(mirror, scratch, size // 50)
            yield from trades.own_books(mirror, scratch, size // 10)
            yield from trades.reports(mirror, scratch, size // 5)
            yield from trades.xml_reports(mirror, scratch, size // 25)
    if "release" in parts:
        yield from imports("generated", workloads.real_mix(size // 10))
    if "scale" in parts:
        with new_installation() as small, new_installation() as large:
            scale.fill(small, 10_000)
            scale.fill(large, size)
            yield from scale.growth({10_000: small, size: large})
            yield from scale.first_pages(large, size)
    if "volume" in parts:
        with new_installation() as middle, new_installation() as large:
            yield from measures.files(new_installation, scratch, {size // 10: middle, size: large})


def main():
    parser = argparse.ArgumentParser(prog="make bench ARGS=")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--postgresql", action="store_true", help="on a throwaway cluster")
    parser.add_argument("--records", type=int, default=1_000_000)
    options = parser.parse_args()
    if not shared.DIRECTORY.is_dir():
        sys.exit("The benchmarks need the DSB's schemas and codesets under UPI_SHARED_DIR.")
    os.environ.pop("DATABASE_URL", None)
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        url = stack.enter_context(postgresql.Cluster()).url if options.postgresql else None
        print("| Work | Result | Beside | Target | Met |\n|---|---|---|---|---|")
        for *cells, is_met in rows(options.only, options.records, url, scratch):
            print(
                "|", " | ".join([*map(str, cells), "yes" if is_met else "**no**"]), "|", flush=True
            )


main()
