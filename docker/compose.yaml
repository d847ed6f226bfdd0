# Movelake's three roles on Kafka, Redis, Solr and an S3 store, on one machine. See docs/operations.md.
name: movelake

x-role: &role
  build:
    context: ..
    dockerfile: docker/Dockerfile
  # Also carries the keys that the feeds in movelake.yaml name.
  env_file: .env
  init: true
  restart: unless-stopped
  # A sink commits what it has read before it ends.
  stop_grace_period: 60s
  cap_drop: [ALL]
  volumes:
    - ./movelake.yaml:/etc/movelake.yaml:ro
    - cache:/home/node/.cache
  depends_on:
    kafka: { condition: service_healthy }
    redis: { condition: service_healthy }
    solr: { condition: service_healthy }
    bucket: { condition: service_completed_successfully }

x-check: &check
  interval: 10s
  timeout: 20s
  retries: 6
  start_period: 60s

services:
  api:
    <<: *role
    command: [serve, --config, /etc/movelake.yaml, --role, api]
    ports: ["127.0.0.1:4000:4000"]

  poller:
    <<: *role
    command: [serve, --config, /etc/movelake.yaml, --role, poller]

  sink:
    <<: *role
    command: [serve, --config, /etc/movelake.yaml, --role, sink]

  kafka:
    image: apache/kafka:4.1.2
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      # With one broker, no consumer group can form unless this is 1.
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      # No replica stands in for what a power cut takes from the page cache.
      KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: 1
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      <<: *check
      interval: 30s
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, "kafka:9092"]

  redis:
    image: redis:7.4.6-alpine
    restart: unless-stopped
    user: redis
    # Nothing is saved: the pollers put their schedules back.
    command: [redis-server, --save, "", --maxmemory-policy, noeviction]
    healthcheck:
      <<: *check
      test: [CMD, redis-cli, ping]

  solr:
    image: solr:9.10.1
    restart: unless-stopped
    # SolrCloud with its own ZooKeeper, which lets Movelake create its collection over HTTP.
    command: [solr-foreground, -c]
    environment:
      SOLR_HOST: solr
    volumes: ["solr:/var/solr"]
    healthcheck:
      <<: *check
      test: [CMD, wget, -q, -O, /dev/null, "http://solr:8983/solr/admin/info/health"]

  objects:
    image: chrislusf/seaweedfs:4.48
    restart: unless-stopped
    command: [server, -dir=/data, -ip=objects, -ip.bind=0.0.0.0, -volume.max=0, -master.volumeSizeLimitMB=1024, -s3]
    environment:
      AWS_ACCESS_KEY_ID: movelake
      AWS_SECRET_ACCESS_KEY: ${S3_SECRET_KEY:?Set S3_SECRET_KEY in docker/.env}
    volumes: ["objects:/data"]
    healthcheck:
      <<: *check
      test: [CMD, wget, -q, -O, /dev/null, "http://objects:8333/healthz"]

  # Creates the bucket unless it is there, and ends.
  bucket:
    image: chrislusf/seaweedfs:4.48
    restart: "no"
    user: nobody
    entrypoint: [sh, -c]
    command:
      - >-
        ask() { echo "$$1" | weed shell -master=objects:9333; };
        ask s3.bucket.list | grep -q movelake || ask "s3.bucket.create -name movelake"
    depends_on:
      objects: { condition: service_healthy }

volumes:
  cache:
  kafka:
  objects:
  solr:
