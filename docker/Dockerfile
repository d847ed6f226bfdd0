# One image for all three roles. Build it from the project's root: docker build -f docker/Dockerfile .
FROM node:20.20.2-bookworm-slim AS build
WORKDIR /app
COPY . .
# Installing also builds the server and the web app.
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:20.20.2-bookworm-slim
ENV NODE_ENV=production
WORKDIR /app
COPY --from=build /app/package.json /app/schema.graphql ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/bin bin
COPY --from=build /app/dist dist
RUN ln -s /app/bin/movelake.cjs /usr/local/bin/movelake && install -d -o node -g node /data /home/node/.cache

USER node
# An embedded lake goes to /data/lake.
WORKDIR /data
VOLUME /data
EXPOSE 4000
HEALTHCHECK --interval=15s --timeout=10s --start-period=60s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:4000/healthz').then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["node", "/app/bin/movelake.cjs"]
CMD ["serve", "--host", "0.0.0.0"]
