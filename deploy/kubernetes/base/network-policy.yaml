# The coordinator dials nobody. It hears from workers, and from namespaces that are labelled so.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: coordinator
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: syncroute, app.kubernetes.io/component: coordinator}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: syncroute, app.kubernetes.io/component: worker}
        - namespaceSelector:
            matchLabels: {syncroute-client: "true"}
      ports:
        - port: 7420
    - from:
        - namespaceSelector:
            matchLabels: {syncroute-client: "true"}
      ports:
        - port: 7422
    - from:
        - namespaceSelector:
            matchLabels: {syncroute-monitoring: "true"}
      ports:
        - port: 7421
---
# A worker hears from nobody. It looks the coordinator's name up, and dials it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: worker
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: syncroute, app.kubernetes.io/component: worker}
  policyTypes: [Ingress, Egress]
  egress:
    - to:
        - podSelector:
            matchLabels:
              {app.kubernetes.io/name: syncroute, app.kubernetes.io/component: coordinator}
      ports:
        - port: 7420
    # To any address, because some clusters answer from a cache on the node.
    - ports:
        - {port: 53, protocol: UDP}
        - {port: 53, protocol: TCP}
