apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: syncroute

resources:
  - namespace.yaml
  - coordinator.yaml
  - worker.yaml
  - network-policy.yaml

images:
  # Set newName to where you pushed the image.
  - name: syncroute
    newName: syncroute
    newTag: 0.1.0

# ../make-secrets writes these files. When one changes, the pods that use it are replaced.
secretGenerator:
  - name: coordinator
    files:
      - secrets/client-token
      - secrets/worker-token
      - secrets/ca.crt
      - secrets/tls.crt
      - secrets/tls.key
  - name: worker
    files:
      - secrets/worker-token
      - secrets/ca.crt
