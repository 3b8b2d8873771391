"""The options that a refusal of forestcut proposes."""

import re
import shlex

PROPOSAL = re.compile(r"(?:, give|with) ((?:--[a-z-]+ (?:'[^']*'|[^\s;]*[^\s;,])(?: and )?)+)")


def proposals(refusal: str) -> list[list[str]]:
    """Each as arguments to add, the likeliest first."""
    return [shlex.split(found.replace(" and --", " --")) for found in PROPOSAL.findall(refusal)]
