apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: geocape
resources:
  - namespace.yaml
  - redis.yaml
  - silo.yaml
  - network-policy.yaml
secretGenerator:
  - name: geocape
    envs: [secrets.env] # your own, with GEOCAPE_TOKEN and REDIS_PASSWORD
images:
  - name: geocape
    newName: geocape # where you pushed the image
    newTag: 0.3.0
