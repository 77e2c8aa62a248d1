FROM rust:1.95-bookworm AS build
WORKDIR /source
COPY . .
RUN cargo build --release --locked

FROM debian:bookworm-slim
# The certificates are for the online services.
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home parsrec
COPY --from=build /source/target/release/parsrec /usr/local/bin/
USER parsrec
WORKDIR /home/parsrec
EXPOSE 8070
ENTRYPOINT ["parsrec"]
CMD ["serve", "--host", "0.0.0.0"]
