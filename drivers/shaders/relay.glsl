// Stores what the vertex stage looked up.
RELAYED flat in vec4 relayed;
layout(location = 0) out vec4 result;

void main()
{
    result = relayed;
}
