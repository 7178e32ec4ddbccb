ARG BASE=node:22-bookworm-slim

FROM ${BASE} AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY tsconfig*.json ./
COPY scripts scripts
COPY src src
RUN npm run build \
  && npm prune --omit=dev --ignore-scripts --no-audit --no-fund \
  && find node_modules -type f \( -name '*.map' -o -name '*.d.ts' -o -name '*.d.mts' \) -delete \
  && rm -rf node_modules/*/*-musl

FROM ${BASE}
# More languages for OCR: --build-arg OCR_PACKAGES="tesseract-ocr-deu tesseract-ocr-fra"
ARG OCR_PACKAGES=""
RUN apt-get update \
  && apt-get install -y --no-install-recommends tesseract-ocr tini ${OCR_PACKAGES} \
  && rm -rf /var/lib/apt/lists/* \
  && mkdir /documents /mirror \
  && chown node:node /mirror \
  && ln -s /app/dist/cli/main.js /usr/local/bin/textmill
COPY --from=build /app/package.json /app/
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/dist /app/dist

ENV NODE_ENV=production \
  TEXTMILL_ROOT=/documents \
  TEXTMILL_OUT=/mirror \
  TEXTMILL_HOST=0.0.0.0 \
  TEXTMILL_PORT=9998
USER node
VOLUME /mirror
EXPOSE 9998
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.TEXTMILL_PORT}/health`).then((answer) => process.exit(answer.ok ? 0 : 1))"]
ENTRYPOINT ["tini", "--", "textmill"]
CMD ["serve"]
