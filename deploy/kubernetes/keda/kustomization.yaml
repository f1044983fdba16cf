apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: syncroute

resources:
  - ../base
  - scaled-object.yaml

patches:
  # KEDA owns the number of workers, and `kubectl apply` must not set it back.
  - target: {kind: Deployment, name: worker}
    patch: |-
      - {op: remove, path: /spec/replicas}
  # KEDA asks from its own namespace.
  - target: {kind: NetworkPolicy, name: coordinator}
    patch: |-
      - op: add
        path: /spec/ingress/-
        value:
          from:
            - namespaceSelector:
                matchLabels: {kubernetes.io/metadata.name: keda}
          ports:
            - port: 7421
