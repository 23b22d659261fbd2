resources: [settings.yaml, silo.yaml, gateway.yaml]
images:
  # Name the image that you built from the Dockerfile and pushed.
  - {name: swarmorleans, newName: swarmorleans, newTag: latest}
