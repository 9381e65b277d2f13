"""JUnit XML, as GitLab, Jenkins and GitHub's report actions read it."""

from xml.etree.ElementTree import Comment, Element, SubElement, indent, tostring

from cloudrender.regression.reports import GENERATOR
from cloudrender.regression.reports.text import describe, printable
from cloudrender.regression.results import Results


def junit_report(results: Results) -> str:
    counts = results.counts
    totals = {"tests": str(len(results.outcomes)), "failures": str(counts["failed"]), "errors": str(counts["error"])}
    root = Element("testsuites", totals)
    root.append(Comment(GENERATOR))
    suite = SubElement(root, "testsuite", totals, name=printable(results.title), skipped="0")
    for outcome in results.outcomes:
        case = SubElement(suite, "testcase", classname="cloudrender", name=printable(outcome.name))
        if outcome.bad:
            tag = "error" if outcome.status == "error" else "failure"
            detail = SubElement(case, tag, message=printable("; ".join(outcome.reasons)))
        else:
            detail = SubElement(case, "system-out")
        detail.text = describe(outcome)
    if results.notes:
        SubElement(suite, "system-out").text = printable("\n".join(results.notes))
    indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, encoding="unicode")}\n'
