"""The words for chats and emails, and for what is said of them."""

import re

from core.files.reading.language.vocabulary import Words, plain, says_arriving, says_offered
from core.model.queues import CallQueue, Channel

_CHANNELS = {
    Channel.CHAT: Words("(web|live)?chat* messag* whatsapp sms social tchat*"),
    Channel.EMAIL: Words(
        "e_mail* mails? tickets? cases tasks? back_office letters? correspondence web_forms? "
        "courriel* correos? deferred"
    ),
    Channel.PHONE: Words("(tele)?phones? voice calls? inbound telefon* telephon*"),
}
says_outbound = Words("outbound outgoing")
says_at_once = Words("concurren* at_once simultan* parallel* gleichzeitig* chats_per_agent")
says_backlog = Words(
    "backlog* outstanding pending unresolved unsolved open_(tickets|cases) "
    "(emails|tickets)_waiting ruckstand bestand"
)
_OF_ANY_QUEUE = Words("^(calls?|volumes?|forecast|actuals?|history|report)$")


def channel_named(text: str) -> Channel | None:
    return next((channel for channel, says in _CHANNELS.items() if says(text)), None)


def queue_name(source: str) -> str:
    """What a file calls "Sales / Calls offered" is Sales."""
    words = re.split(r"[\s_,;/]+", source)
    own = (w for w in words if not (_OF_ANY_QUEUE(w) or says_offered(w) or says_arriving(w)))
    return (" ".join(own).strip(" -") or "Calls")[:60].strip()


def queue_for(source: str, queues: tuple[CallQueue, ...]) -> CallQueue | None:
    """The one that takes what a file calls `source`. A whole name goes before a part of one."""
    for name in (source, queue_name(source), *source.split(" / ")):
        for queue in queues:
            if queue.answers_to(name) or _stem(queue.name) == _stem(name) != "":
                return queue
    return None


def _stem(name: str) -> str:
    return plain(name).replace(" ", "").removesuffix("s")
