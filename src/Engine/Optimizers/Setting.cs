namespace SwarmOrleans.Engine.Optimizers;

/// <summary>Something that a problem file may set on an algorithm, and the values it allows.</summary>
internal abstract record Setting(string Name)
{
    /// <summary>A value of this setting as a user writes it.</summary>
    public virtual string Show(double value) => $"{value}";
}

internal sealed record NumberSetting(string Name, double Min, double Max, bool Whole = false) : Setting(Name);

/// <summary>One of several words. Its value is the word's position, which is stored, so a new word goes last.</summary>
internal sealed record WordSetting(string Name, params string[] Words) : Setting(Name)
{
    public override string Show(double value) => Words[(int)value];
}
