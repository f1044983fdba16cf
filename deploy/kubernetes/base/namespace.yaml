apiVersion: v1
kind: Namespace
metadata:
  name: syncroute
  labels:
    pod-security.kubernetes.io/enforce: restricted
