apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: worker
spec:
  scaleTargetRef:
    name: worker
  minReplicaCount: 0
  maxReplicaCount: 20
  pollingInterval: 10
  # Seconds without a job, after which the last worker goes.
  cooldownPeriod: 120
  advanced:
    scalingModifiers:
      # The workers to run. The 2 is the slots of one: keep it equal to its CPU limit, rounded down.
      # Kubernetes ignores a shortfall of up to a tenth, yet a run starts only with all its slots,
      # so this asks for a tenth more, rounded down.
      formula: floor(ceil(wanted / 2) * 1.1)
      target: "1"
      metricType: AverageValue
  triggers:
    - type: metrics-api
      name: wanted
      metadata:
        url: http://coordinator.syncroute.svc:7421/slots
        valueLocation: slots_wanted
        # The scaler requires a target, but the formula's takes its place.
        targetValue: "1"
