# Both images are Ubuntu's: OR-Tools has no runtime for Alpine's musl.
ARG SDK_IMAGE=mcr.microsoft.com/dotnet/sdk:10.0
ARG RUNTIME_IMAGE=mcr.microsoft.com/dotnet/aspnet:10.0

FROM $SDK_IMAGE AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/GeoCape.Client --configuration Release --use-current-runtime --no-self-contained --output /app

FROM $RUNTIME_IMAGE
# ecCodes decodes GRIB forecasts, netcdf-bin brings the library for rare NetCDF-4 storage, and
# tzdata holds the rules of named time zones.
RUN apt-get update \
  && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends libeccodes0 netcdf-bin tzdata \
  && rm -rf /var/lib/apt/lists/*
COPY --from=build /app /app
ENV PATH=/app:$PATH
USER $APP_UID
WORKDIR /home/app
EXPOSE 8080 11111 30000
ENTRYPOINT ["geocape"]
