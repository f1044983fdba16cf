apiVersion: v1
kind: Service
metadata:
  name: coordinator
  labels: &labels
    app.kubernetes.io/name: syncroute
    app.kubernetes.io/component: coordinator
spec:
  selector: *labels
  ports:
    - {name: grpc, port: 7420, targetPort: grpc}
    - {name: http, port: 7421, targetPort: http}
    - {name: web, port: 7422, targetPort: web}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: coordinator
  labels: &labels
    app.kubernetes.io/name: syncroute
    app.kubernetes.io/component: coordinator
spec:
  # A second one would have a volume, and so jobs, of its own.
  replicas: 1
  # Under the default, OrderedReady, a pod that never becomes ready is never replaced.
  podManagementPolicy: Parallel
  serviceName: coordinator
  selector:
    matchLabels: *labels
  template:
    metadata:
      labels: *labels
    spec:
      terminationGracePeriodSeconds: 30
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: coordinator
          image: syncroute
          args: [coordinator]
          env:
            - {name: SYNCROUTE_LISTEN, value: "0.0.0.0:7420"}
            - {name: SYNCROUTE_HTTP, value: "0.0.0.0:7421"}
            - {name: SYNCROUTE_WEB, value: "0.0.0.0:7422"}
            - {name: SYNCROUTE_DATA, value: /data}
            - {name: SYNCROUTE_LOG_FORMAT, value: json}
            - {name: SYNCROUTE_TOKEN_FILE, value: /etc/syncroute/client-token}
            - {name: SYNCROUTE_WORKER_TOKEN_FILE, value: /etc/syncroute/worker-token}
            - {name: SYNCROUTE_TLS_CERT, value: /etc/syncroute/tls.crt}
            - {name: SYNCROUTE_TLS_KEY, value: /etc/syncroute/tls.key}
            # For client commands under `kubectl exec`.
            - {name: SYNCROUTE_COORDINATOR, value: "https://127.0.0.1:7420"}
            - {name: SYNCROUTE_TLS_CA, value: /etc/syncroute/ca.crt}
          ports:
            - {name: grpc, containerPort: 7420}
            - {name: http, containerPort: 7421}
            - {name: web, containerPort: 7422}
          # Not /readyz: a large store may take any time to migrate, and a kill would start it over.
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 150
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: secrets, mountPath: /etc/syncroute, readOnly: true}
            # A backup is put together here when the volume has no room for it.
            - {name: scratch, mountPath: /tmp}
      volumes:
        - name: secrets
          secret: {secretName: coordinator}
        - {name: scratch, emptyDir: {}}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
