FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /build
COPY global.json Directory.Build.props Directory.Packages.props .editorconfig ./
COPY src src/
# Code compiled ahead of time lets a replaced silo rejoin sooner.
RUN dotnet publish src/Cli -c Release --use-current-runtime --no-self-contained -p:PublishReadyToRun=true -p:RunAnalyzers=false -o app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /build/app /app
RUN install -d -o 1654 -g 1654 /data && ln -s /app/swarm /usr/local/bin/swarm
# A container's standard output is its log, so no key is printed there. Add tenants with 'swarm tenant add'.
ENV SWARM_LISTEN=0.0.0.0 SWARM_FIRST_TENANT=none
WORKDIR /data
USER 1654
EXPOSE 7070 7071
ENTRYPOINT ["swarm"]
CMD ["serve"]
