"""The parts of a firmware record that most tests look at."""


def summarised(record):
    findings = {id: each["outcome"] for id, each in record["by_id"].items() if each["outcome"] in ("warn", "fail")}
    rows = [row.rstrip() for row in record.get("screen", {}).get("rows", [])]
    return {**record, "findings": findings, "rows": rows, "said": " ".join(record.get("notes", []))}
