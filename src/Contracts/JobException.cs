namespace SwarmOrleans.Contracts;

/// <summary>A job or its store cannot do what was asked. The message is fit to show as it is.</summary>
[GenerateSerializer, Alias("job-exception")]
internal class JobException(string message) : Exception(message);

/// <summary>The job does not exist, or no longer does.</summary>
[GenerateSerializer, Alias("job-not-found-exception")]
internal sealed class JobNotFoundException(string message) : JobException(message);

/// <summary>Something stored cannot be read, and trying again will not help.</summary>
[GenerateSerializer, Alias("store-damaged-exception")]
internal sealed class StoreDamagedException(string message) : JobException(message);
