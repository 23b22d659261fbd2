using System.Buffers.Binary;
using System.Data.Common;
using System.Text;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Silo.Stores;

/// <summary>Workers' answers, in SQL that both databases take.</summary>
internal sealed class AnswerTable(Database database, RecordSerializer serializer) : IAnswerLog
{
    private const int RowsPerStatement = 64;

    public async Task<Dictionary<UInt128, Answer>> Add(string job, IReadOnlyList<LoggedAnswer> answers)
    {
        var added = answers.Count == 0 ? 0 : await database.Write(async connection =>
        {
            var count = 0;
            foreach (var rows in answers.Chunk(RowsPerStatement))
            {
                // An answer that arrives as its job is deleted must not outlive it.
                var values = string.Join(", ", rows.Select((_, i) => $"(${(3 * i) + 2}, ${(3 * i) + 3}, ${(3 * i) + 4})"));
                count += await connection.Execute(
                    $"""
                    INSERT INTO Answer SELECT $1, * FROM (VALUES {values}) AS Sent WHERE EXISTS (SELECT 1 FROM Job WHERE Id = $1)
                    ON CONFLICT DO NOTHING
                    """,
                    [job, .. rows.SelectMany(row => new object[] { row.Number, Id(job, row.Key), serializer.Serialize(row).ToArray() })]);
            }

            return count;
        });
        return added == answers.Count
            ? answers.ToDictionary(row => row.Key, row => row.Answer)
            : await Find(job, [.. answers.Select(row => row.Key)]);
    }

    public async Task<Dictionary<UInt128, Answer>> Find(string job, IReadOnlyList<UInt128> keys)
    {
        Dictionary<UInt128, Answer> found = [];
        foreach (var some in keys.Chunk(RowsPerStatement))
        {
            var list = string.Join(", ", some.Select((_, i) => $"${i + 1}"));
            var rows = await database.Read(connection =>
                connection.Query(Read, $"SELECT Payload FROM Answer WHERE Id IN ({list})", [.. some.Select(key => Id(job, key))]));
            rows.ForEach(row => found[row.Key] = row.Answer);
        }

        return found;
    }

    public Task<List<LoggedAnswer>> List(string job, long from, int count) => database.Read(connection =>
        connection.Query(Read, "SELECT Payload FROM Answer WHERE Job = $1 AND Number >= $2 ORDER BY Number LIMIT $3", job, from, count));

    private static byte[] Id(string job, UInt128 key)
    {
        byte[] bytes = [.. Encoding.ASCII.GetBytes(job), .. new byte[16]];
        BinaryPrimitives.WriteUInt128BigEndian(bytes.AsSpan(job.Length), key);
        return bytes;
    }

    private LoggedAnswer Read(DbDataReader row) => serializer.Deserialize<LoggedAnswer>(new BinaryData(row.GetFieldValue<byte[]>(0)))!;
}
