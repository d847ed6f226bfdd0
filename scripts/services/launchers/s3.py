"""moto's S3 on loopback, with one bucket. Arguments: the port, the bucket."""

import io
import logging
import sys
import threading

from moto.moto_server.werkzeug_app import create_backend_app
from werkzeug.serving import run_simple

port, bucket = int(sys.argv[1]), sys.argv[2]
moto = create_backend_app("s3")
moto.test_client().put(f"/{bucket}", base_url=f"http://127.0.0.1:{port}")
one_at_a_time = threading.Lock()


def serve(environ, start_response):
    # S3 decides a conditional put atomically, while moto checks first and writes later. The body is read
    # outside the lock, so that a client that stalls holds up nobody else.
    length = int(environ.get("CONTENT_LENGTH") or 0)
    body = environ["wsgi.input"].read(length)
    if len(body) < length:
        start_response("400 Bad Request", [("Content-Length", "0")])
        return []
    environ["wsgi.input"] = io.BytesIO(body)
    with one_at_a_time:
        return list(moto(environ, start_response))


logging.getLogger("werkzeug").setLevel(logging.WARNING)
run_simple("127.0.0.1", port, serve, threaded=True)
