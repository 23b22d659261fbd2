namespace SwarmOrleans.Grains.Storage;

/// <summary>What a store knows of its jobs as a whole, across all the processes that share it.</summary>
internal interface IJobDirectory
{
    /// <summary>The sole right to run or delete a job, until it is disposed or its process dies. Null if another holds it.</summary>
    Task<IDisposable?> TryClaim(string job);

    bool IsClaimed(string job);

    /// <summary>Tidies away the claim of a job that will never run again.</summary>
    void Retire(string job);

    /// <summary>Removes the records of all the job's grains, at one stroke.</summary>
    Task Erase(string job);
}
