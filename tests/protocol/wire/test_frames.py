import tracemalloc

from hypothesis import HealthCheck, given, settings, strategies as st
import pytest

from custom_components.lg_serial.protocol.wire.frames import MAX_REPLY, Parser, Recipient, Reply, garbage_in

quick = settings(
    derandomize=True, max_examples=300, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)

replies = st.builds(
    Reply,
    letter=st.sampled_from("abgxv$S"),
    set_id=st.integers(0, 1000),
    ok=st.booleans(),
    data=st.text("0123456789abcdefABCDEFOKNGX", max_size=30),
)
fragments = st.sampled_from([b"x", b" ", b"OK", b"NG", b"a 01 ", b"\r\n", b"xb 01 ff\r", b"a 01 OK0", b"0" * 90])


def wire(reply):
    return f"{reply.letter} {reply.set_id:02x} {reply.status}{reply.data}x".encode()


def parse(*chunks):
    parser = Parser()
    return [reply for chunk in chunks for reply in parser.feed(chunk)]


@pytest.mark.parametrize(
    ("stream", "expected"),
    [
        (b"\xf9\xfdmc 01 ea\r\n\xff\x00b 01 OK91x", [("b", 1, True, "91")]),
        (b"x 01 OK01x", [("x", 1, True, "01")]),
        (b"xb 01 ff\r\nb 01 OK90x\r\n", [("b", 1, True, "90")]),
        (b"m 01 NGxf 01 NGffx", [("m", 1, False, ""), ("f", 1, False, "ff")]),
        (b"a 1 OK1xb 3E8 OKC0x", [("a", 1, True, "1"), ("b", 1000, True, "C0")]),
        (b"y 01 OK12OKXNG456x", [("y", 1, True, "12OKXNG456")]),
        (b"f 01 OK1f 01 OK14x", [("f", 1, True, "14")]),
        (b"\xff\xfb\x03\xff\xfb\x01 box 12 (tx/rx)\r\n", []),
    ],
)
def test_replies_are_found_whole_or_byte_by_byte(stream, expected):
    assert parse(stream) == parse(*(bytes([byte]) for byte in stream)) == [Reply(*fields) for fields in expected]


@quick
@given(st.lists(st.one_of(replies.map(wire), fragments, st.binary(max_size=20))), st.data())
def test_any_split_of_frames_and_noise_parses_alike(parts, data):
    stream = b"".join(parts)
    cuts = sorted(data.draw(st.lists(st.integers(0, len(stream)))))
    assert parse(*(stream[a:b] for a, b in zip([0, *cuts], [*cuts, None], strict=True))) == parse(stream)


@quick
@given(st.lists(st.tuples(st.binary(max_size=20).filter(lambda noise: b"OK" not in noise), replies)))
def test_every_reply_is_found_between_noise(pairs):
    stream = b"".join(noise.replace(b"NG", b"") + wire(reply) for noise, reply in pairs)
    assert parse(stream) == [reply for _, reply in pairs]


@quick
@given(st.lists(st.one_of(st.binary(), fragments)))
def test_no_bytes_make_the_parser_raise_or_grow(chunks):
    parser = Parser()
    for chunk in chunks:
        parser.feed(chunk)
        assert len(parser.pending) <= MAX_REPLY
        assert len(garbage_in(chunk)) <= len(chunk)


@pytest.mark.parametrize("filler", [bytes(range(256)), b"0", b"a 01 OK", b"a 01 OK" + b"0" * 95 + b" "])
def test_ten_megabytes_without_an_end_take_no_memory_and_the_next_reply_is_read(filler):
    parser, chunk = Parser(), (filler * 4096)[:4096]
    tracemalloc.start()
    found = parser.feed(b"f 01 OK") + [reply for _ in range(2560) for reply in parser.feed(chunk)]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found + parser.feed(b"f 01 OK14x") == [Reply("f", 1, True, "14")]
    assert peak < 100_000


@pytest.mark.parametrize(
    ("recipient", "request_"),
    [(Recipient(10), b"sn 0a 0c ff\r"), (Recipient(256), b"sn 100 0c ff\r"), (Recipient(1, True), b"sn 001 0c ff\r")],
)
def test_set_ids_are_hex(recipient, request_):
    assert recipient.read("sn", b"\x0c").encode() == request_
