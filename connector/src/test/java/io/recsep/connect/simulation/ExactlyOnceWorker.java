package io.recsep.connect.simulation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.connect.source.SourceRecord;

/** Connect's transactional source worker, with a transaction for each poll or for an interval. */
final class ExactlyOnceWorker extends SourceWorker {
    private final List<SourceRecord> transaction = new ArrayList<>();
    private final int pollsPerTransaction = run.pick(1, 1, 4);

    ExactlyOnceWorker(World world, Map<String, String> properties) {
        super(world, properties);
    }

    @Override
    void send(List<SourceRecord> records) throws InterruptedException {
        transaction.addAll(records);
        if (run.oneIn(pollsPerTransaction)) {
            commitFinally();
        }
    }

    @Override
    void commitFinally() throws InterruptedException {
        List<RecordMetadata> written = new ArrayList<>();
        if (!transaction.isEmpty()) {
            boolean aborted = run.strikes(Fault.REFUSED_RECORD, 12);
            if (!aborted) {
                Map<Map<String, ?>, Map<String, ?>> offsets = new LinkedHashMap<>();
                transaction.forEach(record -> written.add(broker.append(record, broker.partitionOf(record))));
                transaction.forEach(record -> offsets.put(record.sourcePartition(), record.sourceOffset()));
                offsets.forEach(broker::store);
            }
            transaction.stream()
                    .map(broker::partitionOf)
                    .filter(Objects::nonNull)
                    .distinct()
                    .forEach(partition -> partition.log.add(null));
            if (aborted || run.strikes(Fault.KILL, 15)) {
                machine.kill();
                throw new Machine.Killed();
            }
        }
        for (int index = 0; index < written.size(); index++) {
            task.commitRecord(transaction.get(index), written.get(index));
        }
        transaction.clear();
        task.commit();
    }
}
