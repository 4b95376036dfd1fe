"""The SQL that draws the answer."""

from __future__ import annotations

from . import regions
from .shapes import collected
from .tables import Job


def picture(job: Job) -> str:
    job.database.run("CREATE TABLE title (words text);")
    job.database.copy("title", [[job.options.title]])
    more = f", region => ({regions.shaded(job.rules, job.kind)})" if job.rules else ""
    if job.case.template:
        more += """, shapes => ARRAY(SELECT shape FROM chosen WHERE NOT existing ORDER BY rank),
                   existing => ARRAY(SELECT shape FROM chosen WHERE existing ORDER BY site)"""
    return f"SELECT maxcov_svg(({collected(job)}){more}, title => coalesce((TABLE title), ''));"
