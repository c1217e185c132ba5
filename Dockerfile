# Both images are Ubuntu's: OR-Tools has no runtime for Alpine's musl.
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/GeoCape.Client --configuration Release --use-current-runtime --no-self-contained --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
ENV PATH=/app:$PATH
USER $APP_UID
WORKDIR /home/app
EXPOSE 8080 11111 30000
ENTRYPOINT ["geocape"]
