# An image with nothing but the program and the certificate authorities. Its data is in the volume /data.
FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -ldflags='-s -w' -o /out/shelftalker . && mkdir /out/data

FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /out/shelftalker /usr/bin/shelftalker
COPY --from=build --chown=65532:65532 /out/data /data
USER 65532:65532
WORKDIR /data
# SQLite and the reader of spreadsheets keep their temporary files in TMPDIR.
ENV APP_ADDR=:8080 STORAGE_DIR=/data CONFIG_DIR=/data/config TMPDIR=/data
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["/usr/bin/shelftalker"]
CMD ["serve"]
