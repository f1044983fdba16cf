# From the top of the repository: docker build --file deploy/Dockerfile --tag syncroute:0.1.0 .
# BUILDER is a Debian with Rust. RUNTIME needs its C and C++ libraries, in the same release.
ARG BUILDER=rust:1.95-bookworm
ARG RUNTIME=debian:bookworm-slim

FROM ${BUILDER} AS build
WORKDIR /src
COPY scripts/setup scripts/setup
RUN scripts/setup
COPY . .
RUN scripts/build-image /image

FROM ${RUNTIME}
COPY --from=build /image/root/ /
# A new Docker volume takes its owner from the folder that it covers.
COPY --from=build --chown=10001:10001 /image/data /data
# By number, so that Kubernetes can tell that it is not root.
USER 10001:10001
WORKDIR /data
# gRPC, and monitoring.
EXPOSE 7420 7421 7422
ENTRYPOINT ["syncroute"]
CMD ["--help"]
