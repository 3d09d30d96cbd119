"""Parses an XML or CSV file strictly, and prints it as a Lua expression."""
import csv
import sys
import xml.etree.ElementTree as tree


def quoted(text):
    return '"' + "".join(f"\\{byte:03}" for byte in text.encode()) + '"'


def element(node):
    fields = {**node.attrib, "tag": node.tag.split("}")[-1], "text": "".join(node.itertext())}
    named = [f"[{quoted(key)}]={quoted(value)}" for key, value in fields.items()]
    return "{" + ",".join(named + [element(child) for child in node]) + "}"


path = sys.argv[1]
if path.endswith(".csv"):
    with open(path, newline="", encoding="utf-8") as file:
        rows = ["{" + ",".join(map(quoted, row)) + "}" for row in csv.reader(file, strict=True)]
    print("{" + ",".join(rows) + "}")
else:
    print(element(tree.parse(path).getroot()))
