# Shelftalker with MySQL. Put MYSQL_PASSWORD=, with letters and digits only, in .env beside this file. Then:
#   docker compose up -d && docker compose exec shop shelftalker setup
services:
  shop:
    build: { context: ., dockerfile: Containerfile }
    restart: unless-stopped
    depends_on:
      mysql: { condition: service_healthy }
    env_file: .env
    environment:
      # These describe the inside of the container, whatever .env says.
      APP_ADDR: ":8080"
      STORAGE_DIR: /data
      CONFIG_DIR: /data/config
      DATABASE_URL: mysql://shelftalker:${MYSQL_PASSWORD:?set it in .env}@mysql:3306/shelftalker
      APP_URL: ${APP_URL:-http://localhost:8080}
      # Behind a proxy, set TRUSTED_PROXIES in .env. That is the gateway of Docker's network, not 127.0.0.1: Today names it.
      # For HTTPS without a proxy, set APP_URL in .env, and use these lines and the last two ports.
      # AUTO_HTTPS: "on"
      # AUTO_HTTPS_HTTP_ADDR: ":8081"
    ports:
      - 127.0.0.1:8080:8080
      # - 443:8080
      # - 80:8081
    volumes: [shop:/data]
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    stop_grace_period: 40s

  mysql:
    image: mysql:8.4
    restart: unless-stopped
    environment:
      MYSQL_DATABASE: shelftalker
      MYSQL_USER: shelftalker
      MYSQL_PASSWORD: ${MYSQL_PASSWORD:?set it in .env}
      MYSQL_RANDOM_ROOT_PASSWORD: "yes"
    healthcheck:
      # By TCP, because the server that prepares a new database listens only on its socket.
      test: [CMD, mysqladmin, ping, --host=127.0.0.1, --silent]
      interval: 3s
      retries: 60
    volumes: [mysql:/var/lib/mysql]

volumes:
  shop:
  mysql:
