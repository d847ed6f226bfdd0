"""moto's S3 on loopback, with one bucket and the secret key `test`. Arguments: the port, the bucket."""

import io
import logging
import re
import sys
import threading
from urllib.parse import quote

from botocore.auth import S3SigV4Auth
from botocore.awsrequest import AWSRequest
from botocore.credentials import Credentials
from moto.moto_server.werkzeug_app import create_backend_app
from werkzeug.serving import run_simple
from werkzeug.wrappers import Request

port, bucket = int(sys.argv[1]), sys.argv[2]
moto = create_backend_app("s3")
moto.test_client().put(f"/{bucket}", base_url=f"http://127.0.0.1:{port}")
one_at_a_time = threading.Lock()


def is_wrongly_signed(request):
    """moto takes any signature. This works it out as Amazon's own client library does. Unsigned requests pass."""
    pattern = r"Credential=([^/]+)/\d+/([^/]+)/s3/aws4_request, ?SignedHeaders=([^,]+), ?Signature=(\w+)"
    if "Authorization" not in request.headers:
        return False
    if not (parts := re.search(pattern, request.headers["Authorization"])):
        return True
    key_id, region, names, signature = parts.groups()
    headers = {name: request.headers.get(name, "") for name in names.split(";")}
    unsigned = AWSRequest(request.method, f"http://{request.host}{quote(request.path)}", headers, params=request.args.to_dict())
    unsigned.context["timestamp"] = request.headers.get("X-Amz-Date", "")
    signer = S3SigV4Auth(Credentials(key_id, "test"), "s3", region)
    return signature != signer.signature(signer.string_to_sign(unsigned, signer.canonical_request(unsigned)), unsigned)


def serve(environ, start_response):
    # S3 decides a conditional put atomically, while moto checks first and writes later. The body is read
    # outside the lock, so that a client that stalls holds up nobody else.
    length = int(environ.get("CONTENT_LENGTH") or 0)
    body = environ["wsgi.input"].read(length)
    if len(body) < length:
        start_response("400 Bad Request", [("Content-Length", "0")])
        return []
    if is_wrongly_signed(Request(environ, populate_request=False, shallow=True)):
        start_response("403 Forbidden", [("Content-Type", "application/xml")])
        return [b"<Error><Code>SignatureDoesNotMatch</Code></Error>"]
    environ["wsgi.input"] = io.BytesIO(body)
    with one_at_a_time:
        return list(moto(environ, start_response))


logging.getLogger("werkzeug").setLevel(logging.WARNING)
run_simple("127.0.0.1", port, serve, threaded=True)
