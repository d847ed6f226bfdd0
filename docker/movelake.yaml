# The configuration of all three roles in compose.yaml. The variables come from docker/.env.
lake:
  location: s3://movelake/lake
s3:
  endpoint: http://objects:8333
  accessKeyId: movelake
  secretAccessKey: ${S3_SECRET_KEY}
kafka:
  brokers: kafka:9092
redis:
  url: redis://redis:6379
solr:
  url: http://solr:8983/solr
server:
  host: 0.0.0.0
  # compose.yaml publishes the port on the host's loopback only. Set readToken before you publish it further.
  openReads: true
  writeToken: ${MOVELAKE_WRITE_TOKEN:-}

# Put your city here. examples/ has whole ones.
feeds:
  boston-transit:
    url: https://cdn.mbta.com/realtime/VehiclePositions.pb
