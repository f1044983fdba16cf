# A worker opens no port, so it has no probes. The coordinator notices a silent one.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker
  labels: &labels
    app.kubernetes.io/name: syncroute
    app.kubernetes.io/component: worker
spec:
  replicas: 2
  selector:
    matchLabels: *labels
  template:
    metadata:
      labels: *labels
    spec:
      terminationGracePeriodSeconds: 15
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: worker
          image: syncroute
          args: [worker]
          env:
            - {name: SYNCROUTE_COORDINATOR, value: "https://coordinator:7420"}
            - {name: SYNCROUTE_LOG_FORMAT, value: json}
            - {name: SYNCROUTE_TOKEN_FILE, value: /etc/syncroute/worker-token}
            - {name: SYNCROUTE_TLS_CA, value: /etc/syncroute/ca.crt}
            - name: SYNCROUTE_NAME
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            # In thousandths, because Kubernetes rounds up and a slot needs a whole core.
            - name: CPU_LIMIT
              valueFrom:
                resourceFieldRef: {resource: limits.cpu, divisor: 1m}
            - {name: SYNCROUTE_CPUS, value: $(CPU_LIMIT)m}
          resources:
            requests: {cpu: "2", memory: 1Gi}
            limits: {cpu: "2", memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: secrets, mountPath: /etc/syncroute, readOnly: true}
      volumes:
        - name: secrets
          secret: {secretName: worker}
