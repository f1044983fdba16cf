"""Submits a small problem over gRPC, waits for the job, and prints its routes."""

import os
import sys
import time
import uuid
from pathlib import Path
from urllib.parse import urlsplit

import grpc
from syncroute.v1 import job_pb2, job_pb2_grpc, result_pb2
from syncroute.v1.problem_pb2 import Location, Point, Problem, Together, Vehicle, Visit, Window

ENDED = (job_pb2.JOB_STATE_DONE, job_pb2.JOB_STATE_CANCELLED, job_pb2.JOB_STATE_FAILED)
# A call is tried again each second while the coordinator is away.
TRIES = 60


def morning_round() -> Problem:
    """Two carers, a lift that takes both, and a breakfast. Parts name each other by index."""
    return Problem(
        name="morning",
        locations=[
            Location(id="office", point=Point(x=0, y=0)),
            Location(id="mill", point=Point(x=3, y=4)),
            Location(id="quay", point=Point(x=3, y=0)),
        ],
        vehicles=[Vehicle(id="carer", count=2, start=0)],
        visits=[
            Visit(id="lift", location=1, duration=20, window=Window(open=60, close=90)),
            Visit(id="lift-help", location=1, duration=20),
            Visit(id="breakfast", location=2, duration=30, window=Window(open=100)),
        ],
        together=[Together(visits=[0, 1])],
    )


def connect() -> grpc.Channel:
    url = urlsplit(os.environ.get("SYNCROUTE_COORDINATOR", "http://127.0.0.1:7420"))
    # A large plan is over gRPC's default of 4 MiB.
    options = [("grpc.max_receive_message_length", -1)]
    if url.scheme == "http":
        return grpc.insecure_channel(url.netloc, options)
    authority = os.environ.get("SYNCROUTE_TLS_CA")
    roots = Path(authority).read_bytes() if authority else None
    return grpc.secure_channel(url.netloc, grpc.ssl_channel_credentials(roots), options)


def authorization() -> tuple[tuple[str, str], ...]:
    file = os.environ.get("SYNCROUTE_TOKEN_FILE")
    token = Path(file).read_text().strip() if file else os.environ.get("SYNCROUTE_TOKEN")
    return (("authorization", f"Bearer {token}"),) if token else ()


def solve(channel: grpc.Channel, problem: Problem, seconds: float) -> job_pb2.GetJobResponse:
    jobs, metadata = job_pb2_grpc.JobServiceStub(channel), authorization()
    # Requests with the same id make one job, so it is safe to start again from the top.
    request = job_pb2.SubmitJobRequest(
        problem=problem, settings=job_pb2.Settings(seconds=seconds), request_id=uuid.uuid4().hex
    )
    failures = 0
    while True:
        try:
            job_id = jobs.SubmitJob(request, metadata=metadata).job_id
            for update in jobs.WatchJob(job_pb2.WatchJobRequest(job_id=job_id), metadata=metadata):
                failures = 0
                for step in update.improvements:
                    print(f"{step.seconds:.2f} s: {step.cost.objective:.2f}", file=sys.stderr)
            answer = jobs.GetJob(job_pb2.GetJobRequest(job_id=job_id), metadata=metadata)
            if answer.job.state in ENDED:
                return answer
        except grpc.RpcError as error:
            failures += 1
            if error.code() != grpc.StatusCode.UNAVAILABLE or failures == TRIES:
                raise
            print(f"waiting for the coordinator: {error.details()}", file=sys.stderr)
        time.sleep(1)


def main() -> int:
    try:
        with connect() as channel:
            answer = solve(channel, morning_round(), seconds=5)
    except grpc.RpcError as error:
        print(f"error: {error.code().name}: {error.details()}", file=sys.stderr)
        return 3
    job, result = answer.job, answer.result
    if job.state == job_pb2.JOB_STATE_FAILED:
        print(f"error: job {job.id} failed: {job.failure}", file=sys.stderr)
        return 3
    print(f"job {job.id}: {job.best.vehicles} vehicles, distance {job.best.distance:g}")
    for route in result.routes:
        visits = ", ".join(f"{visit.id} at {visit.start:g}" for visit in route.visits)
        print(f"{route.vehicle}: {visits}")
    for left_out in result.unserved:
        print(f"unserved: {left_out.id}: {left_out.reason}")
    return 0 if result.status in (result_pb2.STATUS_OPTIMAL, result_pb2.STATUS_FEASIBLE) else 1


if __name__ == "__main__":
    sys.exit(main())
