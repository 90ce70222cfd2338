# LocalStack with Lambdas, for `npm run deploy:localstack`. See docs/local-testing.md.
services:
  localstack:
    # The last release that needs no account.
    image: localstack/localstack:4.14.0
    ports:
      - "127.0.0.1:4566:4566"
    environment:
      DISABLE_EVENTS: "1"
      SKIP_SSL_CERT_DOWNLOAD: "1"
      SQS_ENDPOINT_STRATEGY: dynamic
      # The functions are declared as arm64, but are plain JavaScript and need no emulated processor.
      LAMBDA_IGNORE_ARCHITECTURE: "1"
    volumes:
      # LocalStack starts a container for each function.
      - /var/run/docker.sock:/var/run/docker.sock
