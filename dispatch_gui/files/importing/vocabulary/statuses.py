"""Words that say whether a unit can run. The two-letter codes are those of the US generator inventories."""

import re

from dispatch_gui.model import parse_flag

_CAN_RUN = re.compile(
    r"op|sb|operat(ing|ional|ive|able)|in ?(operation|service|use|betrieb)|running|active|existing|installed|enabled"
    r"|commissioned|stand ?by( backup)?|backup|ok|up|normal|on ?line|must ?run|committed|en service|运行"
)
_CANNOT_RUN = re.compile(
    r"re|os|oa|cn|retired|decommissioned|dismantled|demolished|closed|shut ?down|mothballed|shelved|cancell?ed|down"
    r"|planned|proposed|announced|permitted|future|(under |pre )?construction|inactive|disabled|unavailable|off ?line"
    r"|((in|on|under|planned|forced) )?(maintenance|outage|repair|overhaul)|tripped|out of (service|operation|order).*"
    r"|(not|non) ?(operating|operational|available|in service|in operation)|stillgelegt|hors service|停运|检修"
)


def parse_status(text: str) -> bool | None:
    """None if the text says neither."""
    if (flag := parse_flag(text)) is not None:
        return flag
    words = " ".join(re.sub(r"\(.*?\)|[\W_]|\d{4}", " ", text[:200].casefold()).split())
    return True if _CAN_RUN.fullmatch(words) else False if _CANNOT_RUN.fullmatch(words) else None
