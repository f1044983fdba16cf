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
  triggers:
    - type: metrics-api
      metricType: AverageValue
      metadata:
        url: http://coordinator.syncroute.svc:7421/slots
        valueLocation: slots_wanted
        # The slots of one worker: keep it equal to its CPU limit, rounded down.
        targetValue: "2"
